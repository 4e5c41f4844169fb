"""From audio to phone posteriors, and from spellings to Whisper's opinion of them."""
