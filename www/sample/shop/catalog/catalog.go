// Package catalog looks products up.
package catalog

type Product struct{ Name string }

type Catalog map[string]*Product

func (c Catalog) Title(sku string) string {
	return c[sku].Name
}

func (c Catalog) Add(sku, name string) {
	c[sku] = &Product{name}
}

func (c Catalog) Remove(sku string) {
	delete(c, sku)
}
