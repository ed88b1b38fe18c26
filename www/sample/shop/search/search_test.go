package search

import (
	"fmt"
	"slices"
	"testing"
)

func TestFindIgnoresCase(t *testing.T) {
	if got := Find([]string{"Gopher Mug", "Hat"}, "mug"); len(got) != 1 {
		t.Errorf("Find = %q, want one product", got)
	}
}

func BenchmarkFind(b *testing.B) {
	for _, size := range []int{10, 30, 100} {
		names := slices.Repeat([]string{"Gopher Mug"}, size)
		b.Run(fmt.Sprint("products=", size), func(b *testing.B) {
			for b.Loop() {
				Find(names, "mug")
			}
		})
	}
}
