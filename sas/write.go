package sas

import (
	"bufio"
	"io"
	"strconv"
)

// Write writes a well-formed task in the translator's format, version 3.
func Write(w io.Writer, t *Task) error {
	if t == nil {
		return t.Validate()
	}
	out := printer{bufio.NewWriterSize(w, 64<<10)}
	out.line("begin_version\n3\nend_version\nbegin_metric")
	if t.Metric {
		out.line("1\nend_metric")
	} else {
		out.line("0\nend_metric")
	}
	out.count(len(t.Variables))
	for i := range t.Variables {
		out.variable(&t.Variables[i])
	}
	out.count(len(t.Mutexes))
	for _, group := range t.Mutexes {
		out.line("begin_mutex_group")
		out.facts(group, '\n')
		out.line("end_mutex_group")
	}
	out.line("begin_state")
	for _, value := range t.Init {
		out.number(int64(value), '\n')
	}
	out.line("end_state\nbegin_goal")
	out.facts(t.Goal, '\n')
	out.line("end_goal")
	out.count(len(t.Operators))
	for i := range t.Operators {
		out.operator(&t.Operators[i])
	}
	out.count(len(t.Axioms))
	for _, axiom := range t.Axioms {
		out.line("begin_rule")
		out.facts(axiom.Conditions, '\n')
		out.change(axiom.Head.Var, 1-axiom.Head.Value, axiom.Head.Value)
		out.line("end_rule")
	}
	return out.buffer.Flush()
}

// A printer drops errors because its buffer keeps the first one for Flush.
type printer struct{ buffer *bufio.Writer }

func (p printer) variable(v *Variable) {
	p.line("begin_variable")
	p.line(v.Name)
	p.number(int64(v.AxiomLayer), '\n')
	p.count(len(v.Values))
	for _, value := range v.Values {
		p.line(value)
	}
	p.line("end_variable")
}

func (p printer) operator(o *Operator) {
	p.line("begin_operator")
	p.line(o.Name)
	p.facts(o.Prevail, '\n')
	p.count(len(o.Effects))
	for _, effect := range o.Effects {
		p.facts(effect.Conditions, ' ')
		p.change(effect.Var, effect.Old, effect.New)
	}
	p.number(o.Cost, '\n')
	p.line("end_operator")
}

func (p printer) facts(facts []Fact, separator byte) {
	p.number(int64(len(facts)), separator)
	for _, fact := range facts {
		p.number(int64(fact.Var), ' ')
		p.number(int64(fact.Value), separator)
	}
}

func (p printer) change(v Var, from, to Value) {
	p.number(int64(v), ' ')
	p.number(int64(from), ' ')
	p.number(int64(to), '\n')
}

func (p printer) count(n int) { p.number(int64(n), '\n') }

func (p printer) number(n int64, separator byte) {
	_, _ = p.buffer.Write(append(strconv.AppendInt(p.buffer.AvailableBuffer(), n, 10), separator))
}

func (p printer) line(text string) {
	_, _ = p.buffer.WriteString(text)
	_ = p.buffer.WriteByte('\n')
}
