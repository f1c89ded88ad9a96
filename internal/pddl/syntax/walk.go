package syntax

// EachLiteral visits the literals of a condition.
func EachLiteral(c *Condition, visit func(*Condition)) {
	if c.Kind == Literal {
		visit(c)
	}
	for i := range c.Parts {
		EachLiteral(&c.Parts[i], visit)
	}
}

// EachEffect visits an effect, and then those nested in it.
func EachEffect(e *Effect, visit func(*Effect)) {
	visit(e)
	for i := range e.Nested {
		EachEffect(&e.Nested[i], visit)
	}
}
