pub type Fertilize = crate::mix::Mix;
