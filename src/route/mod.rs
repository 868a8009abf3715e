pub type Route = crate::mix::Mix;
