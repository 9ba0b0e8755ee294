package views

// Paged is one page of a list, with the addresses of its neighbours.
type Paged[Row any] struct {
	Rows           []Row
	Previous, Next string
}
