inherit_from: ../../../.rubocop.yml

Layout/LineLength: { Max: 150 }

# These programs do on purpose what a careless or an unusual program does.
Lint/ConstantDefinitionInBlock: { Enabled: false }
Lint/DuplicateMethods: { Enabled: false }
Lint/EmptyBlock: { Enabled: false }
Lint/EmptyClass: { Enabled: false }
Lint/MissingSuper: { Enabled: false }
Lint/RescueException: { Enabled: false }
Lint/UnusedMethodArgument: { Enabled: false }
Naming/BlockForwarding: { Enabled: false }
Style/AccessModifierDeclarations: { Enabled: false }
Style/Alias: { Enabled: false }
Style/DocumentDynamicEvalDefinition: { Enabled: false }
Style/EvalWithLocation: { Enabled: false }
Style/GlobalStdStream: { Enabled: false }
Style/MixinUsage: { Enabled: false }
Style/MutableConstant: { Enabled: false }
Style/SymbolProc: { Enabled: false }
