AllCops:
  TargetRubyVersion: 3.1
  NewCops: enable
  SuggestExtensions: false
  Exclude:
    - "{pkg,target,tmp,vendor}/**/*"

Layout/LineLength:
  Max: 120

# In RuboCop 1.39 it crashes on a `ruby2_keywords` that names a method made by `define_method`.
Lint/UselessRuby2Keywords:
  Enabled: false

Metrics/AbcSize:
  Max: 25

Metrics/BlockLength:
  Exclude:
    - "*.gemspec"
    - spec/**/*

Metrics/ClassLength:
  Max: 200

Metrics/MethodLength:
  Max: 15

Metrics/ModuleLength:
  Max: 200

Metrics/ParameterLists:
  CountKeywordArgs: false

# The runtime cannot trust an object's own `is_a?`, so it asks the class.
Style/CaseEquality:
  Enabled: false

# Signatures hold Ruby, and are written in single quotes so that nothing in them is interpolated.
Style/StringLiterals:
  EnforcedStyle: double_quotes
  Exclude:
    - bench/probes/*
    - spec/**/*

Style/StringLiteralsInInterpolation:
  EnforcedStyle: double_quotes
