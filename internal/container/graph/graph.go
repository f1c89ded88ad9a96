// Package graph finds strongly connected components (Tarjan, 1972).
package graph

// Components numbers those of the nodes from 0 on, so that no edge leads to a higher number.
func Components(nodes int, successors func(node int) []int32) (numbers []int32, count int) {
	const unvisited, open = -2, -1
	numbers, lows := make([]int32, nodes), make([]int, nodes)
	for node := range numbers {
		numbers[node] = unvisited
	}
	var stack []int
	var visit func(node int)
	visit = func(node int) {
		own := len(stack)
		stack, numbers[node], lows[node] = append(stack, node), open, own
		for _, next := range successors(node) {
			if numbers[next] == unvisited {
				visit(int(next))
			}
			if numbers[next] == open {
				lows[node] = min(lows[node], lows[next])
			}
		}
		if lows[node] == own {
			for _, member := range stack[own:] {
				numbers[member] = int32(count)
			}
			stack, count = stack[:own], count+1
		}
	}
	for node := range nodes {
		if numbers[node] == unvisited {
			visit(node)
		}
	}
	return numbers, count
}
