"""What the algorithms outside the CDCL family share: the input, the proof and the frame."""
