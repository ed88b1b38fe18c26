package cart

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// diff writes two receipts in the style of go-cmp.
func diff(want, got []string) string {
	text := "  cart.Receipt{\n"
	for i := range want {
		if want[i] == got[i] {
			text += "  \t" + want[i] + "\n"
		} else {
			text += "- \t" + want[i] + "\n+ \t" + got[i] + "\n"
		}
	}
	return text + "  }"
}

func TestReceipt(t *testing.T) {
	for _, c := range []struct {
		name string
		cart Cart
		want string
	}{
		{"one item", Cart{Prices: []int{1999}}, "Items:    1,|Subtotal: 1999,|Shipping: 499,|Total:    2498,"},
		{"free shipping at $50", Cart{Prices: []int{3000, 2000}}, "Items:    2,|Subtotal: 5000,|Shipping: 0,|Total:    5000,"},
		{"discount", Cart{Prices: []int{8000}, Percent: 25}, "Items:    1,|Subtotal: 8000,|Shipping: 0,|Total:    6000,"},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got, want := c.cart.Receipt(), strings.Split(c.want, "|"); !slices.Equal(got, want) {
				t.Errorf("Receipt() mismatch (-want +got):\n%s", diff(want, got))
			}
		})
	}
}

func TestEmptyCartIsFree(t *testing.T) {
	if got := (Cart{}).Total(); got != 0 {
		t.Errorf("Total() = %d, want 0", got)
	}
}

func ExampleCart_Total() {
	cart := Cart{Prices: []int{999, 999}, Percent: 15}
	fmt.Println("subtotal", cart.Subtotal())
	fmt.Println("total", cart.Total())
	// Output:
	// subtotal 1998
	// total 2198
}
