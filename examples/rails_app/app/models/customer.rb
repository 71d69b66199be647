# frozen_string_literal: true

class Customer < ApplicationRecord
  has_many :orders

  normalizes :name, with: ->(name) { name.strip }
  validates :name, presence: true

  type '() -> Integer percent { 0 <= percent <= 20 }'
  def discount = (points.to_i / 100).clamp(0, 20)

  type '() -> Integer r { 0 <= r <= 3 }'
  def orders_left = [3 - orders.unpaid.count, 0].max
end
