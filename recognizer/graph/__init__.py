"""Language models and pronunciations, compiled into the flat arrays that the decoder walks."""
