# frozen_string_literal: true

require "rtr"
require "bigdecimal"

class Price
  extend RTR::Annotate

  # holds: Price#tax  twin: * 0.2 ~> * -0.2
  type '(BigDecimal n { n.finite? && n >= 0 }) -> BigDecimal r { 0 <= r <= n }'
  def tax(net) = net * 0.2

  # holds: Price#total  twin: net * count + 0.5 ~> (net * count + 0.5).to_i.to_s
  type '(BigDecimal, Integer) -> BigDecimal'
  def total(net, count) = net * count + 0.5

  # holds: Price#dear?  twin: net > 100 ~> net <=> 100
  type '(BigDecimal n) -> %bool r { !r if n.nan? }'
  def dear?(net) = net > 100

  # fails: Price#whole  by: Price.new.whole(BigDecimal("NaN"))
  type '(BigDecimal) -> Integer'
  def whole(net) = (net * 2).to_i

  # fails: Price#order  by: Price.new.order(BigDecimal("1"), Float::NAN)
  type '(BigDecimal n { n.finite? }, Float) -> Integer'
  def order(net, limit) = net <=> limit

  # A Float is taken by its shortest digits, and not by its exact value.
  # never proved: Price#tenth
  type '() -> BigDecimal r { r.to_r == 0.1.to_r }'
  def tenth = BigDecimal("1") * 0.1

  # fails: Price#cents  by: Price.new.cents(BigDecimal("NaN"))
  type '(BigDecimal n { n.nan? }) -> BigDecimal'
  def cents(net) = net.round(2, :nearest)

  # fails: Price#rank  by: Price.new.rank(Float::INFINITY, BigDecimal("NaN"))
  type '(Float, BigDecimal n { n.nan? }) -> nil'
  def rank(limit, net) = limit <=> net

  # holds: Price#against  twin: <=> text ~> < text
  type '(BigDecimal, String) -> nil'
  def against(net, text) = net <=> text
end
