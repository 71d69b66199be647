# frozen_string_literal: true

class ApplicationRecord < ActiveRecord::Base
  extend RTR::Annotate

  primary_abstract_class
end
