# frozen_string_literal: true

ActiveRecord::Schema[7.2].define(version: 1) do
  create_table :customers, force: true do |t|
    t.string :name, null: false
    t.integer :points
    t.timestamps
  end

  create_table :orders, force: true do |t|
    t.references :customer, null: false
    t.integer :status, null: false, default: 0
    t.integer :subtotal_cents
    t.integer :shipping_cents
    t.timestamps
  end
end
