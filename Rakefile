# frozen_string_literal: true

# The tasks are in rakelib/, and `rake -T` lists them.
require_relative "ext/rtr/builder"

desc "Build, test and lint"
task default: %i[compile test lint typecheck]
