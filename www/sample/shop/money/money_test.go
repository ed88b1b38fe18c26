package money

import "testing"

func TestFormat(t *testing.T) {
	for want, cents := range map[string]int{"$0.00": 0, "$0.05": 5, "$19.99": 1999, "-$3.50": -350} {
		t.Run(want, func(t *testing.T) {
			if got := Format(cents); got != want {
				t.Errorf("Format(%d) = %q, want %q", cents, got, want)
			}
		})
	}
}

func TestParse(t *testing.T) {
	if got, err := Parse("$19.99"); got != 1999 {
		t.Errorf("Parse = %d, %v, want 1999", got, err)
	}
}

func BenchmarkFormat(b *testing.B) {
	for b.Loop() {
		Format(1999)
	}
}

func BenchmarkParse(b *testing.B) {
	for b.Loop() {
		Parse("$19.99")
	}
}
