# needs: action_controller
require "logger"
require "rtr/action_pack"
require "active_support/all"

module PricesHelper
  extend RTR::Annotate

  # holds: PricesHelper#price_tag  twin: cents.to_i ~> cents
  type '(Integer or nil) -> String'
  def price_tag(cents) = content_tag(:b, cents.to_i / 100)

  # fails: PricesHelper#price  by: view.price(nil)
  type '(Integer or nil) -> String'
  def price(cents) = number_to_currency(cents)
end

class ApplicationController < ActionController::Base
  extend RTR::Annotate
  helper PricesHelper
end

# A request controls `params`.
class OrdersController < ApplicationController
  # fails: OrdersController#page  by: params = { page: [] }
  type '() -> Integer r { r >= 1 }'
  def page = [params[:page].to_i, 1].max

  # holds: OrdersController#safe_page  twin: , 1].max ~> , 0].max
  type '() -> Integer r { r >= 1 }'
  def safe_page = [params.permit(:page)[:page].to_s.to_i, 1].max

  # fails: OrdersController#order_params  by: params = { order: "a" }
  type '() -> ActionController::Parameters'
  def order_params = params.require(:order).permit(:note)

  # holds: OrdersController#token  twin: params.require(:token) ~> params[:token]
  type '() -> %any r { !r.nil? }'
  def token = params.require(:token)

  # holds: OrdersController#show  twin: head(:gone) ~> nil
  type '() -> %any r { performed? }'
  def show = params[:id] ? render(plain: "order") : head(:gone)

  # holds: OrdersController#destroy  twin: redirect_to("/") ~> 1
  type '() -> %any r { performed? }'
  def destroy
    respond_to do |format|
      format.html { redirect_to("/") }
      format.json { head :no_content }
    end
  end
end
