//! Decides whether today's output still holds all that the release's output held.

use std::mem::discriminant;

use serde_json::{Value, json};

/// Describes each field of `released` that `today` lacks or has changed, by its path from `name`.
/// New fields are allowed. Within a field that is named in `free`, only the types must agree.
pub fn differences(name: &str, released: &Value, today: &Value, free: &[&str]) -> Vec<String> {
    let mut comparison = Comparison {
        free,
        differences: Vec::new(),
    };
    comparison.compare(name, released, today, false);
    comparison.differences
}

struct Comparison<'a> {
    free: &'a [&'a str],
    differences: Vec<String>,
}

impl Comparison<'_> {
    fn compare(&mut self, path: &str, released: &Value, today: &Value, is_free: bool) {
        match (released, today) {
            (Value::Object(released), Value::Object(today)) => {
                for (key, released) in released {
                    let path = format!("{path}.{key}");
                    let is_free = is_free || self.free.contains(&key.as_str());
                    match today.get(key) {
                        Some(today) => self.compare(&path, released, today, is_free),
                        None => self.differences.push(format!("{path} is missing")),
                    }
                }
            }
            (Value::Array(released), Value::Array(today)) => {
                self.compare_lists(path, released, today, is_free);
            }
            _ if released == today => {}
            _ if is_free && discriminant(released) == discriminant(today) => {}
            _ => (self.differences).push(format!("{path} was {released} and is now {today}")),
        }
    }

    /// A free list may have another length, but it must not become empty or cease to be empty.
    fn compare_lists(&mut self, path: &str, released: &[Value], today: &[Value], is_free: bool) {
        let (before, now) = (released.len(), today.len());
        if before != now && !(is_free && before > 0 && now > 0) {
            (self.differences).push(format!("{path} had {before} entries and now has {now}"));
            return;
        }
        for (index, (released, today)) in released.iter().cycle().zip(today).enumerate() {
            self.compare(&format!("{path}[{index}]"), released, today, is_free);
        }
    }
}

#[test]
fn additions_pass_and_every_other_change_is_found() {
    let released = json!({ "digest": "ab", "bound": 3, "starts": [0, 2], "moved": [{ "to": 1 }] });
    let count_after = |key: &str, value: Value| {
        let mut today = released.clone();
        today[key] = value;
        differences("result", &released, &today, &["bound", "moved"]).len()
    };
    assert_eq!(count_after("new", json!(1)), 0);
    assert_eq!(count_after("bound", json!(4)), 0);
    assert_eq!(count_after("moved", json!([{ "to": 5 }, { "to": 6 }])), 0);

    assert_eq!(count_after("digest", json!("cd")), 1);
    assert_eq!(count_after("bound", json!("3")), 1);
    assert_eq!(count_after("starts", json!([0, 3])), 1);
    assert_eq!(count_after("starts", json!([0, 2, 0])), 1);
    assert_eq!(count_after("moved", json!([])), 1);
    assert_eq!(count_after("moved", json!([{ "to": 5 }, { "at": 6 }])), 1);
}
