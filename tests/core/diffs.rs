use gotestlog::diagnose::diff::signs;

#[test]
fn signs_count_after_a_heading_and_only_furthest_left() {
    assert_eq!(signs("mismatch (-want +got):\n  []int{\n- \t-1,\n+ \t1,\n  \t-2,\n  }\n"), "  -+  ");
    assert_eq!(signs("diff -want, +got:\n-a\n+b"), " -+");
    assert_eq!(signs("Diff:\n--- Expected\n+++ Actual\n@@ -1 +1 @@\n-tea\n+coffee"), "    -+");
}

#[test]
fn each_diff_has_its_own_column() {
    assert_eq!(signs("(-want +got)\n- a\n+ b\n    (-want +got)\n    - c\n    + d\n"), " -+ -+");
}

#[test]
fn lists_rules_and_results_are_no_diff() {
    assert_eq!(signs("--- FAIL: TestA (0.00s)\n- first\n+ second\n"), "   ");
    assert_eq!(signs("moved by -1 +2\n- first\n"), "  ");
    assert_eq!(signs("(-want +got)\n-a\n----------\n--- FAIL: TestA (0.00s)\n"), " -  ");
    assert_eq!(signs(""), "");
}
