# frozen_string_literal: true

require_relative "rtr"

# Bundler requires this after Rails, even if `rtr` was loaded before.
RTR::Frameworks.detect
