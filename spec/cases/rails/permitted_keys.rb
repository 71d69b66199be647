# needs: active_record action_controller sqlite3
require_relative "../../support/items_schema"
require "rtr/action_pack"

class Item < Row
end

# `Ct.with(a: 1)` stands for a controller with those parameters.
class Ct < ActionController::Base
  extend RTR::Annotate

  # never proved: Ct#no_numbered_key  by: Ct.with(a: { "0" => { x: 1 } }).no_numbered_key
  type '() -> %any r { r }'
  def no_numbered_key
    a = params.permit(a: [:x])[:a]
    !a.is_a?(ActionController::Parameters) || a["0"].nil?
  end

  # never proved: Ct#list_only  by: Ct.with(a: "x").list_only
  type '() -> %any r { r }'
  def list_only
    a = params.permit(:a, a: [])[:a]
    a.nil? || a.is_a?(Array)
  end

  # never proved: Ct#no_parts  by: Ct.with("day(1i)" => "2020").no_parts
  type '() -> %any r { r }'
  def no_parts = params.permit(:day)["day(1i)"].nil?

  # never proved: Ct#no_day_unless_sent  by: Ct.with("day(1i)" => "2020", "day(2i)" => "1", "day(3i)" => "1").no_day_unless_sent
  type '() -> %any r { r }'
  def no_day_unless_sent
    return true unless params[:day].nil?

    Item.new(params.permit(:day)).day.nil?
  end

  # never proved: Ct#plain_default  by: Ct.with({}).plain_default
  type '() -> %any r { r }'
  def plain_default = params.permit(:b).fetch(:a, [{ x: 1 }]).then { |v| v.nil? || v[0].is_a?(Hash) }

  # holds: Ct#others_dropped
  type '() -> %any r { r }'
  def others_dropped = params.permit(:day)[:n].nil?

  # holds: Ct#others_unset
  type '() -> %any r { r }'
  def others_unset = Item.new(params.permit(:day)).n.nil?
end
