AllCops:
  TargetRubyVersion: 3.1
  NewCops: enable
  SuggestExtensions: false
  Exclude:
    - "{pkg,target,tmp,vendor}/**/*"

# A recorded signature is as long as it is.
Layout/LineLength:
  Max: 120
  Exclude:
    - bench/{gems,redmine}/*

# `expect { }.to change { }` is how RSpec is written.
Lint/AmbiguousBlockAssociation:
  Exclude:
    - spec/**/*

# In RuboCop 1.39 it crashes on Proc#ruby2_keywords.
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

Metrics/CyclomaticComplexity:
  Max: 10

Metrics/MethodLength:
  Max: 15

Metrics/ModuleLength:
  Max: 200

Metrics/ParameterLists:
  CountKeywordArgs: false

Metrics/PerceivedComplexity:
  Max: 10

# A spec's sample methods name their parameters as their signatures do.
Naming/MethodParameterName:
  Exclude:
    - spec/**/*

# The runtime cannot trust an object's own `is_a?`, so it asks the class.
Style/CaseEquality:
  Enabled: false

# Signatures hold Ruby, and are written in single quotes so that nothing in them is interpolated.
Style/StringLiterals:
  EnforcedStyle: double_quotes
  Exclude:
    - bench/{gems,probes,redmine}/*
    - spec/**/*

Style/StringLiteralsInInterpolation:
  EnforcedStyle: double_quotes
