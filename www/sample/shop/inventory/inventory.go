// Package inventory counts stock.
package inventory

type Stock struct{ left int }

func (s *Stock) Reserve() bool {
	if s.left == 0 {
		return false
	}
	s.left--
	return true
}
