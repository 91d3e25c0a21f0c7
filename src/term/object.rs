//! The host's objects. On the heap each is an atom that no text leads to, so a program cannot forge one.

use std::any::Any;
use std::sync::Arc;

pub struct Object {
    /// How it is written: its type and its address.
    pub text: String,
    value: Arc<dyn Any + Send + Sync>,
}

impl Object {
    pub fn new(type_name: &str, value: Arc<dyn Any + Send + Sync>) -> Arc<Object> {
        let text = format!("<{type_name}>({:p})", Arc::as_ptr(&value).cast::<()>());
        Arc::new(Object { text, value })
    }

    /// The same for all that wrap one value, and different for any other while that value lives.
    pub fn identity(&self) -> usize {
        Arc::as_ptr(&self.value).addr()
    }

    pub fn downcast<T: Any + Send + Sync>(&self) -> Option<Arc<T>> {
        self.value.clone().downcast().ok()
    }
}
