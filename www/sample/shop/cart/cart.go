// Package cart prices an order.
package cart

import "fmt"

type Cart struct {
	Prices  []int
	Percent int
}

func (c Cart) Subtotal() (sum int) {
	for _, price := range c.Prices {
		sum += price
	}
	return sum
}

func (c Cart) Shipping() int {
	if c.Subtotal() == 0 || c.Subtotal() > 5000 {
		return 0
	}
	return 499
}

func (c Cart) Total() int {
	return c.Subtotal()*(100-c.Percent)/100 + c.Shipping()
}

func (c Cart) Receipt() []string {
	return []string{
		fmt.Sprintf("Items:    %d,", len(c.Prices)),
		fmt.Sprintf("Subtotal: %d,", c.Subtotal()),
		fmt.Sprintf("Shipping: %d,", c.Shipping()),
		fmt.Sprintf("Total:    %d,", c.Total()),
	}
}

func (c *Cart) Clear() {
	c.Prices = nil
	c.Percent = 0
}
