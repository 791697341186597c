package gallery_test

import (
	"fmt"
	"log"

	"github.com/dire-go/dire/pkg/modelfile"
	"github.com/dire-go/dire/pkg/modelfile/gallery"
)

func ExampleFiles() {
	file := gallery.Files()[0]
	m, err := modelfile.Parse(file.Text)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(file.Name, m.ParameterNames())
	// Output: noisy-ar1 [rho sigma]
}
