fn main() {
    windrow::worker::start();
}
