# frozen_string_literal: true

class Order < ApplicationRecord
  include Priced

  STATUSES = { placed: 0, paid: 1, shipped: 2 }.freeze

  belongs_to :customer

  # Rails 7 changed how this is written, and Rails 8 dropped the old way.
  Rails::VERSION::MAJOR >= 7 ? enum(:status, STATUSES) : enum(status: STATUSES)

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
end
