// Keeps a draft in the browser: in sessionStorage for this tab, and in localStorage for the next one.
const shared = (window.moflDraft ??= { timer: 0, warned: false });

function storage(name) {
  try {
    return window[name];
  } catch {
    return null; // the browser forbids it
  }
}

export default function ({ data, setTriggerValue }) {
  const [tab, lasting] = [storage("sessionStorage"), storage("localStorage")];
  if (data.slot === "project") clearInterval(shared.timer);
  if (data.greeting) {
    const store = tab?.getItem("mofl.project") ? tab : lasting;
    const [project, weights] = ["project", "weights"].map((slot) => store?.getItem(`mofl.${slot}`) ?? "");
    const zoom = Math.min(innerWidth / 1366, innerHeight / 700);
    // A lost connection can swallow the answer, so it is repeated until the greeting goes.
    const answer = () => setTriggerValue("draft", { project, weights, zoom });
    shared.timer = setInterval(answer, 10000);
    answer();
  } else if (data.text) {
    try {
      tab.setItem(`mofl.${data.slot}`, data.text);
      for (const name of data.lasting ? ["mofl.project", "mofl.weights"] : []) {
        if (tab.getItem(name)) lasting.setItem(name, tab.getItem(name));
      }
    } catch {
      if (!shared.warned) setTriggerValue("full", (shared.warned = true));
    }
  }
}
