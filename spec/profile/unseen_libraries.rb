# As in a Rails application, whose files require nothing: what is out of sight may define anything but these typos.

module Priced
  extend ActiveSupport::Concern

  included { validates :cents }
end

class Order < ApplicationRecord
  def title = name.presence || I18n.t("order")
end

class Receipt
  delegate :total, to: :order

  def blank_line? = nil.blank? && total.zero?
end

class Stamp
  def text = "paid"

  def shout
    txet.upcase # error
  end
end
