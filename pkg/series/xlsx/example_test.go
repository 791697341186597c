package xlsx_test

import (
	"fmt"
	"log"

	"github.com/xuri/excelize/v2"

	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/series/xlsx"
)

func ExampleRead() {
	book := excelize.NewFile()
	if err := book.SetSheetCol("Sheet1", "B2", &[]any{"moths", 5, 7, 6}); err != nil {
		log.Fatal(err)
	}
	file, err := book.WriteToBuffer()
	if err != nil {
		log.Fatal(err)
	}

	reading, err := xlsx.Read(file.Bytes(), series.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(reading.Preview.Sheet, reading.Series.Columns, reading.Series.Values)
	// Output: Sheet1 [moths] [[5 7 6]]
}
