//! Names and writing of files.

use dlcert_formats::{file_stem, write_atomically};

#[test]
fn an_entry_name_stays_a_name() {
    for (entry, stem) in [
        ("Basic/Dynamics: Cascaded (2)", "Basic-Dynamics-Cascaded-2"),
        ("../../x", "x"),
        ("-rf x *) Axiom a : False. (*", "rf-x-Axiom-a-False"),
        ("定理", "entry"),
        ("NUL", "entry-NUL"),
        ("com1", "entry-com1"),
    ] {
        assert_eq!(file_stem(entry), stem);
    }
    assert_eq!(file_stem(&"a".repeat(1_000)).len(), 120);
}

#[test]
fn writing_replaces_the_file_and_leaves_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let (file, occupied) = (folder.path().join("a.dlc"), folder.path().join("b.dlc"));
    write_atomically(&file, b"old").unwrap();
    write_atomically(&file, b"new").unwrap();
    std::fs::create_dir(&occupied).unwrap();
    write_atomically(&occupied, b"lost").unwrap_err();
    assert_eq!(std::fs::read(&file).unwrap(), b"new");
    assert_eq!(folder.path().read_dir().unwrap().count(), 2);
}
