inherit_from: ../../.rubocop.yml

# A case must be free to use any construct, however odd or wrong. Its layout is still checked.
Lint:
  Enabled: false

Metrics:
  Enabled: false

Naming:
  Enabled: false

Security:
  Enabled: false

Style:
  Enabled: false

# `#:` begins an RBS signature.
Layout/LeadingCommentSpace:
  Enabled: false
