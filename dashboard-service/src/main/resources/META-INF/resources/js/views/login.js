import { request } from "../api.js";
import { card, div, hint } from "../dom.js";
import { form, text } from "../form.js";

/** Asks for a token, which the server then keeps in a cookie. */
export function loginPage() {
  let token = "";
  return card(
    "Log in",
    form(
      "Log in",
      async () => {
        await request("session", {
          method: "POST",
          headers: { Authorization: `Bearer ${encodeURIComponent(token)}` },
        }).catch((error) => {
          throw error.status === 401 ? new Error("that token is not known, or has expired") : error;
        });
        location.reload();
      },
      hint("Paste the token that whoever runs this server gave you."),
      div(
        "inputs wide",
        text("Token", undefined, (entered) => (token = entered ?? ""), {
          type: "password",
          autocomplete: "current-password",
          required: true,
        }),
      ),
    ),
  );
}

export async function logOut() {
  await request("session", { method: "DELETE" });
  location.reload();
}
