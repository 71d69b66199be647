# needs: active_record action_controller sqlite3
require_relative "../../support/items_schema"
require "rtr/action_pack"

class Pet < App
  # holds: Pet.plain?
  type '(ActionController::Parameters) -> true'
  def self.plain?(params) = Pet.new(params.permit(:n)).instance_of?(Pet)

  # unknown: Pet.chosen?  because names the class
  type '(ActionController::Parameters) -> %bool', timeout: 1
  def self.chosen?(params) = Pet.new(params.permit(:type)).instance_of?(Pet)
end

class Dog < Pet; end

class Page
  extend RTR::Annotate

  delegate :size, to: :inner

  def inner = nil

  # fails: Page#missing  by: Page.new.missing
  type '() -> nil'
  def missing
    ActionController::Parameters.new.require(:a)
    nil
  rescue ActionController::ParameterMissing => e
    e.param
  end

  # fails: Page#escaped?  by: Page.new.escaped?
  type '() -> true'
  def escaped? = "".html_safe + "<" == "".html_safe + "<".html_safe

  # fails: Page#delegated  by: Page.new.delegated
  type '() -> true'
  def delegated
    size
  rescue NoMethodError => e
    e.instance_of?(NoMethodError)
  end

  # never proved: Page#cut?  by: Page.new.cut?(ActionView::Base.empty)
  type '(ActionView::Base) -> true', timeout: 1
  def cut?(view)
    is_cut = false
    view.truncate("a") { is_cut = true }
    is_cut
  end
end
