inherit_from: ../../../.rubocop.yml

# These cops would have a model call the very method that it defines, or spell it as Ruby does not.
Metrics:
  Enabled: false

Naming:
  Enabled: false

Style:
  Enabled: false

# `send` shows what a setter or `initialize` returns, so a model says it.
Lint/ReturnInVoidContext:
  Enabled: false

Lint/Void:
  Enabled: false
