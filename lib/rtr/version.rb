# frozen_string_literal: true

module RTR
  VERSION = "0.1.0"
end
