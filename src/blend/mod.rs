pub type Blend = crate::mix::Mix;
