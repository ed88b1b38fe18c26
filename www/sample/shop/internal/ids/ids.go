// Package ids names things.
package ids

// SKU identifies a product.
type SKU string
