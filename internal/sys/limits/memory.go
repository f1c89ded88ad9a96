package limits

import "runtime/metrics"

// runtimeResident is the Go runtime's own account, which leaves out C solvers.
func runtimeResident() Bytes {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return Bytes(samples[0].Value.Uint64() - samples[1].Value.Uint64())
}
