"""One call loop for every transport: listening, taking turns and speaking."""
