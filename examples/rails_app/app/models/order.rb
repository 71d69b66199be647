# frozen_string_literal: true

class Order < ApplicationRecord
  include Priced

  belongs_to :customer

  enum :status, { placed: 0, paid: 1, shipped: 2 }

  scope :unpaid, -> { where(status: :placed) }

  delegate :discount, to: :customer, allow_nil: true

  price :subtotal
  price :shipping

  type '() -> Integer cents { shipping_due <= cents <= subtotal_due + shipping_due }'
  def total
    Rails.logger.debug { "pricing order #{id}" }
    subtotal_due - (subtotal_due * discount.to_i / 100) + shipping_due
  end

  type '(Integer cents { cents >= 0 }) -> Integer r { r == cents }', modifies: { self: [:shipping_cents] }
  def charge_shipping(cents)
    self.shipping_cents = cents
    shipping_due
  end

  type '() -> %bool r { !(r && status == "shipped") }'
  def cancellable? = placed? || paid?

  type '() -> String r { !r.empty? }', records: :valid
  def addressee = customer.name
end
