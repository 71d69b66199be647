AllCops:
  TargetRubyVersion: 3.1
  NewCops: enable
  SuggestExtensions: false
  Exclude:
    - "{pkg,target,tmp,vendor}/**/*"

Layout/LineLength:
  Max: 120

Metrics/AbcSize:
  Max: 25
  Exclude: &programs
    - examples/**/*
    - rust/engine/prelude/**/*
    - spec/cases/**/*

Metrics/BlockLength:
  Exclude:
    - spec/**/*

Metrics/ClassLength:
  Max: 200
  Exclude: *programs

Metrics/MethodLength:
  Max: 15
  Exclude: *programs

Metrics/ModuleLength:
  Max: 200
  Exclude: *programs

Metrics/ParameterLists:
  CountKeywordArgs: false
  Exclude: *programs

# The runtime cannot trust an object's own `is_a?`, so it asks the class.
Style/CaseEquality:
  Enabled: false

# Signatures hold Ruby, and are written in single quotes so that nothing in them is interpolated.
Style/StringLiterals:
  EnforcedStyle: double_quotes
  Exclude:
    - bench/probes/*
    - examples/**/*
    - spec/**/*

Style/StringLiteralsInInterpolation:
  EnforcedStyle: double_quotes

# The programs are input to the verifier. A case must be free to use any construct, odd or wrong, and the prelude must
# not call the very method that it defines, so the cops that prefer one spelling to another pass them by.
Lint:
  Exclude:
    - spec/cases/**/*

Metrics:
  Exclude: *programs

Naming:
  Exclude: *programs

Security:
  Exclude:
    - spec/cases/**/*

Style:
  Exclude: *programs
