//! The message loop. It drives tower-lsp's service itself, because the library's own loop ends at
//! one malformed message, wedges on a panic, outlives `exit` and limits how many requests may be
//! pending.

use std::io;
use std::panic::AssertUnwindSafe;
use std::process::ExitCode;

use futures::{FutureExt, SinkExt, StreamExt};
use serde_json::{Map, Value, json};
use tokio::sync::mpsc;
use tower::Service;
use tower_lsp::LspService;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};

use super::backend::Backend;
use super::frames;
use super::protocol::spelling;

enum Event {
    Message(Result<Value, frames::BadFrame>),
    ClientGone,
}

pub fn serve() -> ExitCode {
    let (events, inbox) = mpsc::unbounded_channel();
    let from_input = events.clone();
    std::thread::spawn(move || {
        let mut input = io::stdin().lock();
        while frames::read(&mut input)
            .is_some_and(|message| from_input.send(Event::Message(message)).is_ok())
        {}
        from_input.send(Event::ClientGone).ok();
    });
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_time()
        .build()
        .expect("a runtime starts");
    let was_shut_down = runtime.block_on(run(inbox, events));
    runtime.shutdown_background();
    ExitCode::from(u8::from(!was_shut_down))
}

fn send(message: &impl serde::Serialize) {
    let written = match spelling::restored(message) {
        Some(restored) => frames::write(&mut io::stdout().lock(), &restored),
        None => frames::write(&mut io::stdout().lock(), message),
    };
    if written.is_err() {
        std::process::exit(1);
    }
}

fn refuse(id: Id, mut error: Error, why: &str) {
    error.message = format!("{}: {why}", error.message).into();
    send(&Response::from_error(id, error));
}

/// Tells whether the client asked for `shutdown` before the end.
async fn run(
    mut inbox: mpsc::UnboundedReceiver<Event>,
    events: mpsc::UnboundedSender<Event>,
) -> bool {
    let (mut service, socket) = LspService::build(Backend::new)
        .custom_method("lrlens/details", Backend::details)
        .custom_method("lrlens/setAlgorithm", Backend::set_algorithm)
        .custom_method("lrlens/diff", Backend::diff)
        .custom_method("lrlens/query", Backend::query)
        .custom_method("lrlens/focus", Backend::focus)
        .custom_method("lrlens/explore", Backend::explore)
        .finish();
    let (to_client, mut replies) = socket.split();
    tokio::spawn(to_client.for_each(async |request| send(&request)));
    let mut was_shut_down = false;
    while let Some(Event::Message(message)) = inbox.recv().await {
        match message {
            Err(why) => refuse(Id::Null, Error::parse_error(), &why.to_string()),
            Ok(message)
                if message.get("method").is_none()
                    && ["result", "error"].iter().any(|key| message.get(key).is_some()) =>
            {
                if let Ok(response) = serde_json::from_value(message) {
                    replies.send(response).await.ok();
                }
            }
            Ok(message) => {
                let Some(request) = request(message) else { continue };
                was_shut_down |= request.method() == "shutdown";
                if let Some(client) = request
                    .params()
                    .and_then(|params| params["processId"].as_u64())
                    .filter(|_| request.method() == "initialize")
                {
                    tokio::spawn(watch_client(client, events.clone()));
                }
                if request.method() == "exit" {
                    break;
                }
                dispatch(&mut service, request).await;
            }
        }
    }
    was_shut_down
}

/// A client's death usually closes the input, but not if a child of its own holds that open. A
/// client that /proc does not show to begin with, as from another container or system, is not
/// watched.
async fn watch_client(process: u64, events: mpsc::UnboundedSender<Event>) {
    const INTERVAL: std::time::Duration = std::time::Duration::from_secs(3);
    let is_alive = || {
        std::fs::read_to_string(format!("/proc/{process}/stat"))
            .is_ok_and(|status| !status.contains(") Z "))
    };
    if is_alive() {
        while is_alive() {
            tokio::time::sleep(INTERVAL).await;
        }
        events.send(Event::ClientGone).ok();
    }
}

fn request(mut message: Value) -> Option<Request> {
    let id = message.get("id").and_then(|id| serde_json::from_value(id.clone()).ok());
    let takes_none = message.get("method").is_some_and(|method| method == "shutdown");
    if let Some(fields) = message
        .as_object_mut()
        .filter(|fields| takes_none || fields.get("params") == Some(&Value::Null))
    {
        fields.remove("params");
    }
    if message.get("method").is_some_and(|method| method == "initialize")
        && let Some(Value::Object(params)) = message.get_mut("params")
    {
        shield_initialize(params);
    }
    spelling::adopt(&mut message);
    let request = serde_json::from_value::<Request>(message).map_err(|error| error.to_string());
    let named = request.and_then(|request| {
        if request.method().is_empty() { Err("no method".into()) } else { Ok(request) }
    });
    named.map_err(|why| refuse(id.unwrap_or(Id::Null), Error::invalid_request(), &why)).ok()
}

/// The protocol lets clients send values that it does not list, and lsp-types refuses those. So it
/// gets only the fields that are used, and the capabilities in the one field that takes any JSON.
fn shield_initialize(params: &mut Map<String, Value>) {
    let capabilities = params.remove("capabilities");
    let used = ["processId", "rootUri", "workspaceFolders", "initializationOptions"];
    params.retain(|key, _| used.contains(&key.as_str()));
    params.insert("capabilities".into(), json!({"experimental": capabilities}));
}

/// Runs the handler up to its first wait before the next message is read, so that edits and the
/// snapshots of requests keep their order.
async fn dispatch(service: &mut LspService<Backend>, request: Request) {
    let (id, is_initialize) = (request.id().cloned(), request.method() == "initialize");
    let method = request.method().to_string();
    if futures::future::poll_fn(|context| service.poll_ready(context)).await.is_err() {
        return;
    }
    let handler = AssertUnwindSafe(service.call(request)).catch_unwind();
    let mut reply = Box::pin(async move {
        match (handler.await, id) {
            (Ok(Ok(Some(response))), _) => send(&response),
            (Ok(_), Some(id)) => refuse(id, Error::method_not_found(), &method),
            (Err(_), Some(id)) => refuse(id, Error::internal_error(), "see the server's log"),
            (_, None) => {}
        }
    });
    if is_initialize {
        reply.await;
    } else if futures::poll!(&mut reply).is_pending() {
        tokio::spawn(reply);
    }
}
