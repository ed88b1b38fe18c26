//! Which failures have one cause.

use gotestlog::diagnose::cause_key;
use gotestlog::report::Message;

fn key(text: &str) -> String {
    cause_key::of_message(&Message { text: text.into(), ..Message::default() })
}

#[test]
fn what_changes_from_run_to_run_is_masked() {
    for (one, other) in [
        ("dial tcp 127.0.0.1:41873: connection refused", "dial tcp [::1]:5432: connection refused"),
        ("gave up after 1.52s and 3 tries", "gave up after 900ms and 12 tries"),
        ("open /tmp/TestA123/001/a.db: denied", r"open C:\Users\me\AppData\Local\Temp\TestB9\001\a.db: denied"),
        ("remove /tmp/cart-81723.json: busy", "remove /var/folders/x/T/cart-1177.json: busy"),
        ("got 0xc000012345, want nil", "got 0x14000098760, want nil"),
        ("no row 3f2b8c1e-aaaa-4bbb-8ccc-0123456789ab", "no row b0000000-1111-4222-9333-abcdefabcdef"),
        ("-\u{a0}\tName", "- \tName"),
    ] {
        assert_eq!(key(one), key(other));
    }
}

#[test]
fn compared_values_and_names_are_not_masked() {
    for (one, other) in [
        ("got 3, want 4", "got 5, want 4"),
        ("Sum(1, 2) = 4", "Sum(1, 2) = 5"),
        ("got 10.0.0.1, want 10.0.0.9", "got 10.0.0.2, want 10.0.0.9"),
        ("got 0x1f, want 0x20", "got 0x1e, want 0x20"),
        ("cannot decode int32", "cannot decode int64"),
        ("open /tmp/x1/a.db: denied", "open /tmp/x1/b.db: denied"),
    ] {
        assert_ne!(key(one), key(other));
    }
}
