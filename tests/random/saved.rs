//! Saving and loading a stream.

use crate::draws;
use mies::{RandomSource, Stream};
use serde_json::{Value, json};

const FIXTURE: &str = include_str!("../data/stream-v1.json");

fn take(stream: &mut Stream, count: usize) -> Vec<(u64, f64, f64)> {
    draws(count, || (stream.bits(), stream.normal(), stream.exponential()))
}

fn refusal(change: impl FnOnce(&mut Value)) -> String {
    let mut saved = serde_json::from_str(FIXTURE).unwrap();
    change(&mut saved);
    serde_json::from_value::<Stream>(saved).unwrap_err().to_string()
}

#[test]
fn a_loaded_stream_goes_on_exactly() {
    for count in [0, 1, 255, 256, 257, 1000] {
        let mut stream = Stream::new(9);
        take(&mut stream, count);
        let mut loaded = serde_json::from_str(&serde_json::to_string(&stream).unwrap()).unwrap();
        assert_eq!(take(&mut loaded, 600), take(&mut stream, 600));
    }
}

#[test]
fn the_fixture_loads_and_is_written_again() {
    let mut stream = Stream::new(9);
    take(&mut stream, 248);
    assert_eq!(serde_json::from_str::<Stream>(FIXTURE).unwrap(), stream);
    assert_eq!(serde_json::to_string(&stream).unwrap(), FIXTURE.trim_end());
}

#[test]
fn damage_is_refused() {
    let numbers =
        ["/lanes/2/7", "/counter", "/words/0", "/normals/1", "/exponentials/2", "/checksum"];
    for path in numbers {
        let message = refusal(|saved| {
            let number = saved.pointer_mut(path).unwrap();
            *number = json!(number.as_u64().unwrap() ^ 1);
        });
        assert!(message.contains("damaged"), "{path}: {message}");
    }
    assert!(refusal(|saved| saved["normals"] = json!([])).contains("damaged"));
    assert!(refusal(|saved| saved["words"] = json!(vec![0; 300])).contains("damaged"));
}

#[test]
fn another_version_is_refused_by_number() {
    assert!(refusal(|saved| saved["version"] = json!(2)).contains("format 2"));
}
