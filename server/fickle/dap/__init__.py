"""The Debug Adapter Protocol, on `ide.programs.debugging`."""
