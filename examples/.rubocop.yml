inherit_from: ../.rubocop.yml

# These are input to the verifier, written the way that the code they stand for is.
Metrics:
  Enabled: false

Naming:
  Enabled: false

Style:
  Enabled: false

# A signature is one line.
Layout/LineLength:
  AllowedPatterns: ["^\\s*(RTR\\.)?(var_)?type "]
