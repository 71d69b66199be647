# frozen_string_literal: true

class ApplicationRecord < ActiveRecord::Base
  extend RTR::Annotate

  self.abstract_class = true
end
