# frozen_string_literal: true

require "rtr"

class Limits
  extend RTR::Annotate
  TABLE = (1..200).to_h { |number| ["limit#{number}", { "most" => number }.freeze] }.freeze

  # holds: Limits#seventh  twin: == "limit7" ~> == "limit8"
  type '(String) -> Integer r { r == 7 }'
  def seventh(name) = name == "limit7" ? TABLE[name]["most"] : 7

  # fails: Limits#other  by: Limits.new.other("limit8")
  type '(String) -> Integer r { r == 7 }'
  def other(name) = name == "limit7" || name.end_with?("t8") ? TABLE.dig(name, "most") || 7 : 7
end
