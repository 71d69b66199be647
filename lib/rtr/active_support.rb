# frozen_string_literal: true

require "rtr"
require_relative "active_support/models"
