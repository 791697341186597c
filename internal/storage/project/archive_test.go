package project

import (
	"os"
	"reflect"
	"strings"
	"testing"
)

func TestAnArchiveOfFormat1Opens(t *testing.T) {
	data, err := os.ReadFile("testdata/format1.zip")
	if err != nil {
		t.Fatal(err)
	}
	project := []byte(sample(t))
	if got, err := Unpack(data, MaxBytes); err != nil || !reflect.DeepEqual(got, []Member{{"north.dire", project}, {"south.DIRE", project}}) {
		t.Errorf("got %q, %v", got, err)
	}
	if _, err := Unpack(data, 2*len(project)-1); err == nil || !strings.Contains(err.Error(), "take more than") {
		t.Errorf("beyond its room: %v", err)
	}
}

func TestPackedNamesAreSafeAndDistinct(t *testing.T) {
	data, err := Pack([]Member{{"../a", []byte("1")}, {"x", []byte("2")}, {"X", []byte("3")}})
	if err != nil {
		t.Fatal(err)
	}
	want := []Member{{"_._a.dire", []byte("1")}, {"x.dire", []byte("2")}, {"X (2).dire", []byte("3")}}
	if got, err := Unpack(data, MaxBytes); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %q, %v", got, err)
	}
}
