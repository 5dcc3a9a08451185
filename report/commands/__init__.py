"""One module for each command: arguments in, a public function, results out."""
