# frozen_string_literal: true

require_relative "infer/target"
require_relative "infer/catalogue"
require_relative "infer/world"
require_relative "infer/child"
require_relative "infer/confirmation"
require_relative "infer/finding"
require_relative "infer/engine"
require_relative "infer/pool"
require_relative "infer/annotations"

module RTR
  # Finds out what methods with no annotations need and do. docs/infer.md says how.
  module Infer
  end
end
