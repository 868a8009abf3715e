//! A JSON document that hundreds of fields read, where an edit wakes only the readers whose reading has changed.

use std::sync::Arc;

use leptos::prelude::*;
use serde_json::Value;

/// Looks at the changed document, and says whether its reader still exists.
type Watcher = Box<dyn Fn(&Value) -> bool + Send + Sync>;

#[derive(Clone, Copy)]
pub struct Document {
    value: RwSignal<Value>,
    watchers: StoredValue<Vec<Watcher>>,
}

impl Document {
    pub fn new() -> Self {
        Self { value: RwSignal::new(Value::Null), watchers: StoredValue::new(Vec::new()) }
    }

    /// Reads it, and subscribes to every edit.
    pub fn with<T>(self, read: impl FnOnce(&Value) -> T) -> T {
        read(&self.value.read())
    }

    pub fn with_untracked<T>(self, read: impl FnOnce(&Value) -> T) -> T {
        read(&self.value.read_untracked())
    }

    pub fn set(self, value: Value) {
        self.update(|document| *document = value);
    }

    pub fn update(self, change: impl FnOnce(&mut Value)) {
        change(&mut self.value.write());
        self.tell_watchers();
    }

    /// A memo on the whole document would queue a task for each of its users at each keystroke, only to find no change.
    pub fn memo<T: PartialEq + Send + Sync + 'static>(self, read: Arc<dyn Fn(&Value) -> T + Send + Sync>) -> Memo<T> {
        let (changed, read_again) = (Trigger::new(), read.clone());
        let memo = Memo::new(move |_| {
            changed.track();
            self.with_untracked(&*read)
        });
        self.watchers.write_value().push(Box::new(move |document| {
            let has_changed = memo.try_with_untracked(|known| *known != read_again(document));
            if has_changed == Some(true) {
                changed.notify();
            }
            has_changed.is_some()
        }));
        memo
    }

    fn tell_watchers(self) {
        let mut watchers = std::mem::take(&mut *self.watchers.write_value());
        untrack(|| self.with_untracked(|document| watchers.retain(|watcher| watcher(document))));
        self.watchers.write_value().extend(watchers);
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};

    use serde_json::json;

    use super::*;

    #[test]
    fn a_reading_follows_its_own_part_and_is_dropped_with_its_owner() {
        static RUNS: AtomicUsize = AtomicUsize::new(0);
        let (page, document) = (Owner::new(), Document::new());
        document.set(json!({"a": 1, "b": 1}));
        page.with(|| {
            let a = document.memo(Arc::new(|document| document["a"].clone()));
            let user = Memo::new(move |_| (a.get(), RUNS.fetch_add(1, Ordering::Relaxed)));
            assert_eq!(user.get_untracked(), (json!(1), 0));
            document.update(|document| document["b"] = json!(2));
            assert_eq!(user.get_untracked(), (json!(1), 0));
            document.update(|document| document["a"] = json!(3));
            document.update(|document| document["a"] = json!(4));
            assert_eq!(user.get_untracked(), (json!(4), 1));
        });
        page.cleanup();
        document.set(Value::Null);
        assert!(document.watchers.read_value().is_empty());
    }
}
