package cert_test

import (
	"fmt"
	"log"
	"os"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/sas"
)

func ExampleVerify() {
	taskFile, err := os.Open("testdata/ferry.sas")
	if err != nil {
		log.Fatal(err)
	}
	defer taskFile.Close()
	task, err := sas.Read(taskFile.Name(), taskFile)
	if err != nil {
		log.Fatal(err)
	}
	certificate, err := os.Open("testdata/ferry-forall.v1.cert")
	if err != nil {
		log.Fatal(err)
	}
	defer certificate.Close()

	claim, err := cert.Verify(task, certificate)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(claim)
	// Output: no plan of 4 forall-steps, hence none of 4 or fewer actions
}
