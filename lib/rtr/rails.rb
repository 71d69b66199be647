# frozen_string_literal: true

# Active Support uses Logger without requiring it.
require "logger"
require "rails"
require "rtr"

RTR::Frameworks.detect
