package sas_test

import (
	"bytes"
	"regexp"
	"testing"

	"github.com/strata-planner/strata/internal/input/source"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
)

func TestTranslatorOutputSurvivesReadAndWrite(t *testing.T) {
	trailingSpace := regexp.MustCompile(" +\n")
	for _, row := range testkit.Table(t, "small.tsv") {
		want, err := source.ReadFile(t.Context(), row["sas"])
		if err != nil {
			t.Fatal(err)
		}
		var got bytes.Buffer
		if err := sas.Write(&got, testkit.ReadSAS(t, row["sas"])); err != nil {
			t.Fatal(err)
		}
		if !bytes.Equal(got.Bytes(), trailingSpace.ReplaceAll(want, []byte("\n"))) {
			t.Errorf("%s is written differently", row.Name())
		}
	}
}

func BenchmarkRead(b *testing.B) {
	var largest testkit.Row
	most := 0
	for _, row := range testkit.Table(b, "suite.tsv") {
		if operators, _ := row.Int("operators"); row["sas"] != "" && operators > most {
			largest, most = row, operators
		}
	}
	text, err := source.ReadFile(b.Context(), largest["sas"])
	if err != nil {
		b.Fatal(err)
	}
	b.SetBytes(int64(len(text)))
	b.ReportAllocs()
	for b.Loop() {
		if _, err := sas.Read("task", bytes.NewReader(text)); err != nil {
			b.Fatal(err)
		}
	}
}
