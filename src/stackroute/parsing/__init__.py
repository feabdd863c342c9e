"""What all readers share: decoding, lines with their numbers, strict JSON and TOML, and matching names."""
