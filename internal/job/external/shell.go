package external

// shellWords returns how a system's shell is asked to run a command. On Windows,
// /D keeps the registry's AutoRun commands from printing into the protocol, and
// /S with the quotes passes the command as it was typed.
func shellWords(system, command string) []string {
	if system == "windows" {
		return []string{"cmd", "/D", "/S", "/C", `"` + command + `"`}
	}
	return []string{"/bin/sh", "-c", command}
}
