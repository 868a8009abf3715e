fn main() {
    windrow::app::start();
}
