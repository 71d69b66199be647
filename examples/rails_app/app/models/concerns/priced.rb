# frozen_string_literal: true

# A macro that writes methods, and their types with them.
module Priced
  extend ActiveSupport::Concern

  class_methods do
    # `price :shipping` defines `shipping_due`, from the column `shipping_cents`.
    def price(name)
      type '() -> Integer cents { cents >= 0 }', pure: true
      define_method("#{name}_due") { [public_send("#{name}_cents").to_i, 0].max }
    end
  end
end
