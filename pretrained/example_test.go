package pretrained_test

import (
	"fmt"
	"log"

	"github.com/dire-go/dire/pkg/network"
	"github.com/dire-go/dire/pretrained"
)

func ExampleRead() {
	data, err := pretrained.Read("arch-direnet.network")
	if err != nil {
		log.Fatal(err)
	}
	n, err := network.Read(data)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(n.Kind, "for", n.Rows, "rows of", n.Model)
	// Output: direnet for 100 rows of arch
}
