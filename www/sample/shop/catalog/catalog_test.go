package catalog

import "testing"

func TestTitle(t *testing.T) {
	catalog := Catalog{}
	catalog.Add("mug", "Gopher mug")
	if got := catalog.Title("mug"); got != "Gopher mug" {
		t.Errorf("Title = %q, want Gopher mug", got)
	}
}

func TestTitleOfUnknownProduct(t *testing.T) {
	if got := (Catalog{}).Title("hat"); got != "" {
		t.Errorf("Title = %q, want none", got)
	}
}
