package series

import "strconv"

// Names returns each series' name, or its number from 1 where it has none.
func Names(all []Series) []string {
	names := make([]string, len(all))
	for i, s := range all {
		if names[i] = s.Name; s.Name == "" {
			names[i] = strconv.Itoa(i + 1)
		}
	}
	return names
}
