use crate::common::method::Method;

pub const METHODS: &[Method] = &[Method::BEST];
