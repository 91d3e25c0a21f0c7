use crate::{every_assignment, settings};
use minilog::{Collector, Indexing, Settings};

#[test]
fn every_value_reads_back_and_changes_nothing_else() {
    let default = Settings::default();
    for setting in Settings::ALL {
        for value in setting.values {
            let changed = settings(&[&format!("{}={value}", setting.name)]);
            assert_eq!(changed.get(setting.name).unwrap(), *value);
            for other in Settings::ALL.iter().filter(|it| it.name != setting.name) {
                assert_eq!(changed.get(other.name), default.get(other.name));
            }
        }
    }
    assert!(every_assignment().len() > Settings::ALL.len());
}

#[test]
fn every_field_has_a_name() {
    let fields = format!("{:#?}", Settings::default());
    let fields = fields
        .lines()
        .filter_map(|line| line.trim().split_once(':'));
    let names: Vec<_> = Settings::ALL.iter().map(|setting| setting.name).collect();
    for (field, _) in fields {
        assert!(names.contains(&field), "{field} is not in Settings::ALL");
    }
}

#[test]
fn values_mean_what_they_say() {
    let changed = settings(&[
        "indexing=first",
        "collector=always",
        "fusion=off",
        "young_size=3m",
    ]);
    assert_eq!(changed.indexing, Indexing::First);
    assert_eq!(changed.collector, Collector::Always);
    assert!(!changed.fusion);
    assert_eq!(changed.young_size, 3 * 1024 * 1024);
    assert_eq!(settings(&["indexing=off", "plain"]), Settings::plain());
    assert!(settings(&["plain", "guards=on"]).guards);
}

#[test]
fn a_bad_assignment_is_explained_and_changes_nothing() {
    let mut settings = Settings::default();
    let mut refusal = |assignment| settings.set(assignment).unwrap_err().to_string();
    assert_eq!(
        refusal("indexing=second"),
        "`indexing` takes one of auto, first, off, not `second`"
    );
    assert_eq!(refusal("fusion"), "`fusion` takes one of on, off, not ``");
    assert!(
        refusal("speed=on").starts_with("there is no setting `speed`; the settings are indexing,")
    );
    for size in [
        "young_size=0",
        "young_size=-1",
        "young_size=K",
        "young_size=99999999999999G",
    ] {
        assert!(refusal(size).starts_with("`young_size` takes a positive size"));
    }
    assert_eq!(settings, Settings::default());
}
